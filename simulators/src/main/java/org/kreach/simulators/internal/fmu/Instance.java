package org.kreach.simulators.internal.fmu;

import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/** One instance of an FMU. It hides where the calls of FMI 2 and 3 differ. */
final class Instance {
  enum Logging {
    OFF,
    ON
  }

  static final int DISCARD = 2;
  private static final int OK = 0;
  private static final int WARNING = 1;
  private static final int FATAL = 4;

  /** {@code fmi2Terminated}, among the kinds of status. */
  private static final int TERMINATED = 3;

  /** An event's iteration settles in a few rounds, or never. */
  private static final int MOST_ROUNDS = 1000;

  /** Where a time lies among the flags. */
  private static final int EVENT_TIME = 24;

  private static final AtomicLong CREATED = new AtomicLong();

  private final Binary binary;
  private final FmuLog log;
  private final long address;

  /** For what calls give back. Flags lie four bytes apart, as in {@code fmi2EventInfo}. */
  private final Buffer out = Buffer.of(32);

  Instance(Binary binary, FmuLog log, Logging logging) {
    this.binary = binary;
    this.log = log;
    String token = binary.archive().description().token();
    // An FMU may name files or ports after its instance, so other processes must differ too.
    String name =
        binary.archive().offer().identifier()
            + "_"
            + ProcessHandle.current().pid()
            + "_"
            + CREATED.incrementAndGet();
    boolean exchange = binary.archive().mode() == InterfaceType.MODEL_EXCHANGE;
    // PythonFMU names an exception only in its log, and fails fatally, which rules out a replay.
    boolean python = binary.archive().description().tool().startsWith("PythonFMU");
    int logs = logging == Logging.ON || python ? 1 : 0;
    String call = "instantiate" + (binary.isThird() ? binary.archive().mode().tag : "");
    Object[] arguments =
        !binary.isThird()
            ? new Object[] {
              name, exchange ? 0 : 1, token, binary.resources(), log.forSecond(), 0, logs
            }
            : exchange
                ? new Object[] {name, token, binary.resources(), 0, logs, 0L, log.forThird()}
                // Without event mode, early returns or intermediate updates.
                : new Object[] {
                  name, token, binary.resources(), 0, logs, 0, 0, 0L, 0L, 0L, log.forThird(), 0L
                };
    binary.requireNotHalted();
    address = Pointer.nativeValue(binary.function(call).invokePointer(arguments));
    if (address == 0) {
      throw new FmuException(binary.symbol(call) + " gave no instance");
    }
  }

  long address() {
    return address;
  }

  /** For one call, whose status goes to {@link #check}. */
  ExchangeCalls exchange() {
    return binary.exchange();
  }

  /** Calls a function whose first argument is the instance. */
  void call(String name, Object... arguments) {
    check(name, status(name, arguments));
  }

  private int status(String name, Object... arguments) {
    Object[] all = new Object[arguments.length + 1];
    all[0] = address;
    System.arraycopy(arguments, 0, all, 1, arguments.length);
    binary.requireNotHalted();
    return binary.function(name).invokeInt(all);
  }

  void check(String name, int status) {
    haltIfFatal(name, status);
    if (status < OK || status > WARNING) {
      throw new FmuException(
          binary.symbol(name)
              + (status == DISCARD
                  ? " discarded the step"
                  : status == FATAL ? " failed fatally" : " failed"));
    }
  }

  private void haltIfFatal(String name, int status) {
    if (status == FATAL) {
      binary.halt(binary.symbol(name) + " failed fatally; " + FmuLog.quoted(log.text()));
    }
  }

  /**
   * False unless the FMU is back as it was instantiated. One that cannot reset may say so with a
   * mere warning.
   */
  boolean reset() {
    int status = status("reset");
    if (status == FATAL) {
      check("reset", status);
    }
    return status == OK;
  }

  void setText(Variable variable, String text) {
    Object[] arguments = {new int[] {variable.reference()}, 1L, new String[] {text}, 1L};
    call("setString", Arrays.copyOf(arguments, binary.isThird() ? 4 : 3));
  }

  void beginInitialisation(double time) {
    Double tolerance = binary.archive().description().tolerance();
    Object[] experiment = {
      tolerance == null ? 0 : 1, tolerance == null ? 0.0 : tolerance, time, 0, 0.0
    };
    if (binary.isThird()) {
      call("enterInitializationMode", experiment);
    } else {
      call("setupExperiment", experiment);
      call("enterInitializationMode");
    }
  }

  void doStep(double time, double length) {
    if (binary.isThird()) {
      clearFlags();
      call("doStep", time, length, 1, flag(0), flag(1), flag(2), out.address() + EVENT_TIME);
      requireRunning(1);
    } else {
      int status = status("doStep", time, length, 1);
      clearFlags();
      // FMI 2 ends a simulation by discarding the step, and says so only when asked.
      if (status == DISCARD && status("getBooleanStatus", TERMINATED, flag(0)) == OK) {
        requireRunning(0);
      }
      check("doStep", status);
    }
  }

  /** Tells the FMU that a step of the integrator stands. True if it then asks for an event. */
  boolean completeStep() {
    clearFlags();
    check(
        "completedIntegratorStep",
        exchange().completedIntegratorStep(address, 1, flag(0), flag(1)));
    requireRunning(1);
    return isSet(0);
  }

  /** Iterates an event to its end. Returns the time of the next time event, or infinity. */
  double settle() {
    for (int round = 0; round < MOST_ROUNDS; round++) {
      clearFlags();
      if (binary.isThird()) {
        call(
            "updateDiscreteStates",
            flag(0),
            flag(1),
            flag(2),
            flag(3),
            flag(4),
            out.address() + EVENT_TIME);
      } else {
        call("newDiscreteStates", out.address());
      }
      requireRunning(1);
      if (!isSet(0)) {
        check("enterContinuousTimeMode", exchange().enterContinuousTimeMode(address));
        return isSet(4) ? out.bytes().getDouble(EVENT_TIME) : Double.POSITIVE_INFINITY;
      }
    }
    throw new FmuException("an event did not settle in " + MOST_ROUNDS + " rounds");
  }

  private long flag(int index) {
    return out.address() + (long) Integer.BYTES * index;
  }

  private void clearFlags() {
    out.bytes().putLong(0, 0).putLong(8, 0).putLong(16, 0);
  }

  private boolean isSet(int index) {
    return out.bytes().getInt(Integer.BYTES * index) != 0;
  }

  private void requireRunning(int terminate) {
    if (isSet(terminate)) {
      throw new FmuException.Ended();
    }
  }

  /** Lets a healthy instance finish its own work. What it then answers changes no result. */
  void terminate() {
    if (!binary.isHalted()) {
      haltIfFatal("terminate", binary.function("terminate").invokeInt(new Object[] {address}));
    }
  }

  void free() {
    if (!binary.isHalted()) {
      binary.function("freeInstance").invokeVoid(new Object[] {address});
    }
  }
}
