package org.kreach.control;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.kreach.control.internal.evidence.Explainer;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Frame;
import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.internal.carry.Timekeeper;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.encoding.Envelope;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.internal.spi.PlugIns;

/**
 * A feedback policy that kreach found. It answers for any finite state, safe or not, and needs
 * neither the samples nor the sets once it is saved.
 */
public final class MaximalPolicy implements Policy {
  private final Plan plan;
  private final Supplier<Optional<Explainer>> explainer;
  private final List<String> stateNames;
  private final List<String> inputNames;

  MaximalPolicy(Plan plan, Supplier<Optional<Explainer>> explainer) {
    this(
        plan,
        new Lazy<>(explainer),
        numbered("x", plan.stateDimension()),
        numbered("u", plan.candidates().cols));
  }

  private MaximalPolicy(
      Plan plan,
      Supplier<Optional<Explainer>> explainer,
      List<String> stateNames,
      List<String> inputNames) {
    Require.size("the list of state names", stateNames.size(), plan.stateDimension());
    Require.size("the list of input names", inputNames.size(), plan.candidates().cols);
    this.plan = plan;
    this.explainer = explainer;
    this.stateNames = List.copyOf(stateNames);
    this.inputNames = List.copyOf(inputNames);
  }

  private static List<String> numbered(String prefix, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
  }

  /**
   * Reads a policy that uses only built-in kernels and regressors.
   *
   * @throws IOException if the data is truncated, corrupt, or from a newer release
   */
  public static MaximalPolicy read(InputStream in) throws IOException {
    return read(
        in,
        (name, dimension) -> {
          throw new IllegalArgumentException(
              "the policy uses the kernel " + name + ", which must be supplied");
        });
  }

  /**
   * Reads a policy, asking for each kernel of your own by its name and by the number of states and
   * inputs together.
   */
  public static MaximalPolicy read(InputStream in, BiFunction<String, Integer, Kernel> kernels)
      throws IOException {
    return read(
        in,
        kernels,
        name -> {
          throw new IllegalArgumentException(
              "the policy uses the regressor " + name + ", which must be supplied");
        });
  }

  /** Also asks for each regressor of your own, by its {@link Regressor#name}. */
  public static MaximalPolicy read(
      InputStream in,
      BiFunction<String, Integer, Kernel> kernels,
      Function<String, Regressor> regressors)
      throws IOException {
    IntFunction<PlugIns> plugIns =
        columns -> new PlugIns(name -> kernels.apply(name, columns), regressors);
    return Envelope.POLICY.read(
        in,
        (body, version) -> {
          Plan plan = Plan.read(body, version, plugIns);
          List<String> states = body.list(body::text);
          List<String> inputs = body.list(body::text);
          Optional<Explainer> explainer =
              version > 1 && body.flag()
                  ? Optional.of(
                      Explainer.read(
                          body, plugIns.apply(plan.untimed().stateDimension() + inputs.size())))
                  : Optional.empty();
          return new MaximalPolicy(plan, () -> explainer, states, inputs);
        });
  }

  /**
   * Whether {@link #write} works: false only for some embeddings, and formulas over sets, that are
   * not built in.
   */
  public boolean isWritable() {
    return plan.isWritable();
  }

  public void write(OutputStream out) throws IOException {
    Require.that(isWritable(), "a policy from this kind of embedding cannot be saved");
    Encoder body = new Encoder();
    plan.write(body);
    body.list(stateNames, body::text).list(inputNames, body::text).flag(canExplain());
    explainer.get().ifPresent(model -> model.write(body));
    Envelope.POLICY.write(body, out);
  }

  /** The same policy, with names that are saved along with it. */
  public MaximalPolicy withNames(List<String> states, List<String> inputs) {
    return new MaximalPolicy(plan, explainer, states, inputs);
  }

  /** Whether it was found with a clock or cycles. */
  public boolean dependsOnTime() {
    return plan.time().isPresent();
  }

  /**
   * The same policy for runs whose step 0 is at this time. Without this, or a {@link History#at},
   * it takes the time of the starts that it was planned for.
   *
   * @throws IllegalArgumentException unless it {@link #dependsOnTime}
   */
  public MaximalPolicy startingAt(double time) {
    Require.that(dependsOnTime(), "the policy does not depend on the time");
    Require.finite("the time", new double[] {time});
    return new MaximalPolicy(
        plan.untimed().behind(plan.time().orElseThrow().from(time), plan.periods()),
        explainer,
        stateNames,
        inputNames);
  }

  public List<String> stateNames() {
    return stateNames;
  }

  public List<String> inputNames() {
    return inputNames;
  }

  /** Steps run from 0 to one less than this; with no deadline, it is the largest integer. */
  public int horizon() {
    return plan.horizon();
  }

  /**
   * Whether it decides from earlier readings and inputs too. Run such a policy by a {@link
   * #controller}.
   */
  public boolean hasMemory() {
    return plan.remembers();
  }

  /** A new run of the policy, which remembers what it has seen and done. */
  public Controller controller() {
    return new Controller(plan, explainer);
  }

  /**
   * Whether {@link Controller#explain} works. It does not for a policy in format 1, one from a
   * known model, or one whose sets or estimator are not built in.
   */
  public boolean canExplain() {
    return explainer.get().isPresent();
  }

  /**
   * From a bare state. A policy with memory takes the system to have rested there. One that {@link
   * #dependsOnTime} also takes states as the samples had them, with the time's coordinates.
   */
  @Override
  public double[] input(int step, double[] state) {
    return inputs(step, Matrix.row(state)).point(0);
  }

  @Override
  public Points inputs(int step, Points states) {
    return plan.taking(states.dimension()).inputs(step, states);
  }

  MaximalPolicy keepingTime() {
    int readings = stateNames.size() - 1;
    return dependsOnTime()
        ? this
        : new MaximalPolicy(
            plan.behind(Timekeeper.CLOCK, plan.periods().resized(readings)),
            explainer,
            stateNames.subList(0, readings),
            inputNames);
  }

  /** A policy on readings, as one on a frame's states. */
  static Policy onStates(Policy policy, Frame frame) {
    return frame.added() > 0 && policy instanceof MaximalPolicy maximal && maximal.dependsOnTime()
        ? maximal.plan.untimed()
        : frame.policy(unwrap(policy));
  }

  /** The policy as the solvers know it best. */
  static Policy unwrap(Policy policy) {
    return policy instanceof MaximalPolicy maximal ? maximal.plan : policy;
  }
}
