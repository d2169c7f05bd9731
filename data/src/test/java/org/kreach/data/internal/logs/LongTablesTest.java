package org.kreach.data.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kreach.data.internal.logs.Logs.refusal;
import static org.kreach.data.internal.logs.Logs.steps;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongTablesTest {
  private Logs logs;

  @BeforeEach
  void open(@TempDir Path folder) {
    logs = new Logs(folder);
  }

  private KeyedLog log(String lines, String... keys) {
    return logs.text(lines, keys).with("time", "t").with("tags", "{name: tag, value: v}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,tag,v|0,x,1.5|0,u,On|0,mode,Auto|1,u,Off|1,x,2|2,x,3|2,u,On",
        "tag;t;v|X;2;3|X;1;2|X;0;1,5|tag;t;v|u;0;1|u;1;0|u;1;0|u;2;1",
        "{\"t\":0,\"tag\":\"x\",\"v\":1.5}|{\"t\":1,\"tag\":\"x\",\"v\":2}|{\"t\":2,\"tag\":\"x\",\"v\":3}|{\"t\":0,\"tag\":\"u\",\"v\":true}|{\"t\":1,\"tag\":\"u\",\"v\":false}"
      })
  void tagsStandForColumnsInAnyOrderAndFormat(String lines) {
    assertThat(steps(log(lines, "input: u"))).isEqualTo("1.5+1>2 2+0>3");
  }

  @Test
  void runsThatShareTheirTimesMustBeNamed() {
    String lines = "run,t,tag,v|a,0,x,1|a,1,x,2|b,0,x,5|b,1,x,6";
    assertThat(refusal(log(lines))).contains("line 4", "line 2 gives another value", "'episode'");
    assertThat(steps(log(lines, "episode: run"))).isEqualTo("1>2 5>6");
  }

  @Test
  void tagsWithTheirOwnTimesAreResampled() {
    String lines = "t,tag,v|0,x,1|0.2,u,7|1,x,2|1.2,u,8|2,x,3|3,x,4";
    assertThat(refusal(log(lines, "input: u"))).contains("'resample'");
    assertThat(steps(log(lines, "input: u", "resample: 1"))).isEqualTo("2+7>3 3+8>4");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2,x,Bad Input", "soon,x,3", "2,,3", "2,x,3,4", "2,x,"})
  void aFaultyRowIsNamedOrDropped(String fault) {
    String lines = "t,tag,v|0,x,1|1,x,2|" + fault + "|3,x,4|4,x,5";
    assertThat(refusal(log(lines))).contains("line 4");
    assertThat(steps(log(lines, "missing: drop"))).isEqualTo("1>2 4>5");
  }

  @Test
  void otherTagsHaveNoSayInTheDecimalMark() {
    assertThat(refusal(log("t;tag;v|0;x;1,000|0;firmware;2.1|1;x;1,001")))
        .contains("'1,000'", "decimal mark or a thousands mark");
    assertThat(steps(log("run;t;tag;v|a;0;x;1,5|a;0;firmware;2.1|a;1;x;2,5", "episode: run")))
        .isEqualTo("1.5>2.5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "23:00,x,1|00:00,x,2|01:00,x,3|02:00,x,4|23:00,u,5|00:00,u,6|01:00,u,7|02:00,u,8",
        "23:00,x,1|23:00,u,5|00:00,x,2|00:00,u,6|01:00,x,3|01:00,u,7|02:00,x,4|02:00,u,8"
      })
  void timesOfDayPassMidnightAlikeForEveryTag(String rows) {
    assertThat(steps(log("t,tag,v|" + rows, "input: u"))).isEqualTo("1+5>2 2+6>3 3+7>4");
  }

  @Test
  void anUnknownTagGetsTheNearest() {
    assertThat(refusal(log("t,tag,v|0,core,1|1,core,2", "state: cor")))
        .contains("no tag is named 'cor'", "'core'");
  }
}
