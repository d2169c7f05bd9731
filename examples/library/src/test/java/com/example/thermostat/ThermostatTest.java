package com.example.thermostat;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.kreach.control.Solution;
import org.kreach.control.Starts;
import org.kreach.control.Validation;

class ThermostatTest {
  @Test
  void theEstimateIsWhatThePolicyAchieves() {
    Thermostat room = new Thermostat();
    Starts start = Starts.at(19.2);
    Solution solution = room.learn(start);
    Validation check =
        Validation.run(room, Thermostat.COMFORT, solution.policy(), start, 10_000, 1);
    assertEquals(check.frequencies()[0], solution.probabilities()[0], 0.03);
  }
}
