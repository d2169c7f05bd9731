package org.kreach.spark;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** A user's program: it runs each argument as a command in one context, and prints its status. */
public final class Commands {
  private Commands() {}

  public static void main(String[] commands) {
    try (JavaSparkContext context =
        new JavaSparkContext(
            new SparkConf().setAppName("commands").set("spark.log.level", "WARN"))) {
      for (String command : commands) {
        System.out.println("status " + KreachSpark.run(context, command.split(" ")));
      }
    }
  }
}
