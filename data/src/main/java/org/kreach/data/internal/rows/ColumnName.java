package org.kreach.data.internal.rows;

import java.util.regex.Pattern;

/** What a column's name suggests. */
public enum ColumnName {
  EPISODE(
      "(episode|run|trial|batch|traj|trajectory|experiment|session|rollout|unit|flight|lap)[-_.]?(id|no|nr|num|number|index|idx|#)?|ep|id"),
  TIME(
      "(t|tout|time|timestamp|date|datetime|date[-_/]time|elapsed|seconds|secs|millis|step)([-_]?(s|sec|ms|us|ns|min|h|utc)|[(\\[].*)?"),
  /** A clock if it behaves as one; a dead time does not. */
  TIMELIKE(".*(time|date|stamp|zeit).*|ts"),
  /** What pandas calls an index that has no name. */
  INDEX("__index_level_\\d+__"),
  /** It numbers something, and measures nothing. */
  IDENTIFIER(
      "(.*[-_.])?(id|no|nr|num|number|index|idx)\\.?|.*(number|#)|(unit|engine|machine|device|turbine)(id|no|nr)|unit|engine|machine|device|turbine"),
  REWARD("(.*\\.)?rewards?"),
  DONE("(.*\\.)?(done|dones|terminal|terminals|terminated|truncated|timeouts|is_last)"),
  /** Commanded, and never a reading. */
  COMMAND("u_?\\d*|.*(input|command|cmd|control|action|setpoint|pwm).*|(.*[-_.])?(sp|op|mv)"),
  /** Often commanded, but may be measured too. */
  ACTUATOR(".*(power|heat|valve|throttle|thrust|torque|force|duty|steer).*"),
  TAG(
      "_?(tag|signal|variable|sensor|channel|metric|key|point|item|parameter|field|topic|entity)[-_]?(name|id|path)?|name"),
  VALUE("_?(tag|float)?[-_]?(value|val|reading|wert)");

  private final Pattern pattern;

  ColumnName(String pattern) {
    this.pattern = Pattern.compile(pattern);
  }

  public boolean fits(String name) {
    return pattern.matcher(Request.key(name)).matches();
  }
}
