package org.kreach.experiments.config;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The refusal of a section whose keys choose among the records of a sealed interface. The last
 * record whose required keys are all given is chosen. The interface's text is for a section that
 * fits none, and a record's for one that also has keys of another.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Mismatch {
  String value();
}
