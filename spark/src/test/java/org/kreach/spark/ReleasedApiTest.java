package org.kreach.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import org.junit.jupiter.api.Test;

/** The module compatibility is built without Spark, so this package's signatures are held here. */
class ReleasedApiTest {
  @Test
  void theReleasedMethodsAreThere() {
    assertThat(KreachSpark.class).isPublic();
    assertThat(KreachSpark.class.getMethods())
        .extracting(Method::toGenericString)
        .contains(
            "public static void org.kreach.spark.KreachSpark.main(java.lang.String[])",
            "public static int"
                + " org.kreach.spark.KreachSpark.run(org.apache.spark.api.java.JavaSparkContext,java.lang.String...)");
  }
}
