<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" modelName="arm" instantiationToken="kreach-example-arm">
  <ModelExchange modelIdentifier="arm"/>
  <ModelVariables>
    <Float64 name="time" valueReference="0" causality="independent"/>
    <Float64 name="angle" valueReference="1" causality="output" initial="exact" start="0"/>
    <Float64 name="rate" valueReference="2" causality="output" initial="exact" start="0"/>
    <Float64 name="der(angle)" valueReference="3" derivative="1"/>
    <Float64 name="der(rate)" valueReference="4" derivative="2"/>
    <Float64 name="torque" valueReference="5" causality="input" start="0"/>
    <Float64 name="gust" valueReference="6" causality="input" start="0"/>
    <Float64 name="length" valueReference="7" causality="parameter" variability="fixed" start="1"/>
  </ModelVariables>
  <ModelStructure>
    <Output valueReference="1"/>
    <Output valueReference="2"/>
    <ContinuousStateDerivative valueReference="3"/>
    <ContinuousStateDerivative valueReference="4"/>
    <InitialUnknown valueReference="3"/>
    <InitialUnknown valueReference="4"/>
  </ModelStructure>
</fmiModelDescription>
