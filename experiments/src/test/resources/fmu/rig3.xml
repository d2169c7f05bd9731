<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="3.0" instantiationToken="rig-token" modelName="rig">
  <ModelExchange modelIdentifier="rig"/>
  <CoSimulation modelIdentifier="rig"/>
  <ModelVariables>
    <Float64 name="h" valueReference="1" initial="exact" start="0"><Alias name="height"/></Float64>
    <Float64 name="v" valueReference="2" initial="exact" start="0"/>
    <Float64 name="der(h)" valueReference="3" derivative="1"/>
    <Float64 name="der(v)" valueReference="4" derivative="2"/>
    <Float64 name="thrust" valueReference="5" causality="input" start="0"/>
    <Float64 name="wind" valueReference="6" causality="input" start="0"/>
    <Float64 name="g" valueReference="7" causality="parameter" variability="fixed" start="10"/>
    <Float32 name="e" valueReference="8" causality="parameter" variability="fixed" start="0.5"/>
    <Float64 name="kick" valueReference="9" causality="parameter" variability="fixed" start="1e9"/>
    <Int16 name="gear" valueReference="10" causality="parameter" variability="fixed" start="1"/>
    <Boolean name="lit" valueReference="11" causality="parameter" variability="fixed" start="false"/>
    <Int16 name="fault" valueReference="12" causality="parameter" variability="fixed" start="0"/>
    <Float64 name="most" valueReference="13" causality="parameter" variability="fixed" start="1e6"/>
    <String name="label" valueReference="15" causality="parameter" variability="fixed"><Start value=""/></String>
    <Float64 name="start_h" valueReference="16" causality="parameter" variability="fixed" start="NaN"/>
    <UInt64 name="n" valueReference="14" causality="structuralParameter" variability="fixed" start="2"/>
    <Float64 name="z" valueReference="20" initial="exact" start="0"><Dimension valueReference="14"/></Float64>
    <Float64 name="der(z)" valueReference="24" derivative="20"><Dimension valueReference="14"/></Float64>
    <Float64 name="rate" valueReference="28" causality="parameter" variability="fixed" start="1 2"><Dimension valueReference="14"/></Float64>
    <Float64 name="delay" valueReference="17" causality="parameter" variability="fixed" start="0"/>
    <Float64 name="queued" valueReference="18" variability="discrete"/>
    <Float64 name="start_queued" valueReference="19" causality="parameter" variability="fixed" start="NaN"/>
  </ModelVariables>
  <ModelStructure>
    <ContinuousStateDerivative valueReference="3"/>
    <ContinuousStateDerivative valueReference="4"/>
    <ContinuousStateDerivative valueReference="24"/>
    <EventIndicator valueReference="1"/>
  </ModelStructure>
</fmiModelDescription>
