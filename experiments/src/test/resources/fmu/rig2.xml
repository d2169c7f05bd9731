<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription fmiVersion="2.0" guid="rig-token" numberOfEventIndicators="1" modelName="rig">
  <ModelExchange modelIdentifier="rig"/>
  <CoSimulation modelIdentifier="rig"/>
  <ModelVariables>
    <ScalarVariable name="h" valueReference="1" initial="exact"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="v" valueReference="2" initial="exact"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="der(h)" valueReference="3"><Real derivative="1"/></ScalarVariable>
    <ScalarVariable name="der(v)" valueReference="4"><Real derivative="2"/></ScalarVariable>
    <ScalarVariable name="thrust" valueReference="5" causality="input"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="wind" valueReference="6" causality="input"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="g" valueReference="7" causality="parameter" variability="fixed"><Real start="10"/></ScalarVariable>
    <ScalarVariable name="e" valueReference="8" causality="parameter" variability="fixed"><Real start="0.5"/></ScalarVariable>
    <ScalarVariable name="kick" valueReference="9" causality="parameter" variability="fixed"><Real start="1e9"/></ScalarVariable>
    <ScalarVariable name="gear" valueReference="10" causality="parameter" variability="fixed"><Integer start="1"/></ScalarVariable>
    <ScalarVariable name="lit" valueReference="11" causality="parameter" variability="fixed"><Boolean start="false"/></ScalarVariable>
    <ScalarVariable name="fault" valueReference="12" causality="parameter" variability="fixed"><Integer start="0"/></ScalarVariable>
    <ScalarVariable name="most" valueReference="13" causality="parameter" variability="fixed"><Real start="1e6"/></ScalarVariable>
    <ScalarVariable name="label" valueReference="15" causality="parameter" variability="fixed"><String start=""/></ScalarVariable>
    <ScalarVariable name="start_h" valueReference="16" causality="parameter" variability="fixed"><Real start="NaN"/></ScalarVariable>
    <ScalarVariable name="z[1]" valueReference="20" initial="exact"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="z[2]" valueReference="21" initial="exact"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="der(z[1])" valueReference="24"><Real derivative="16"/></ScalarVariable>
    <ScalarVariable name="der(z[2])" valueReference="25"><Real derivative="17"/></ScalarVariable>
    <ScalarVariable name="rate[1]" valueReference="28" causality="parameter" variability="fixed"><Real start="1"/></ScalarVariable>
    <ScalarVariable name="rate[2]" valueReference="29" causality="parameter" variability="fixed"><Real start="2"/></ScalarVariable>
    <ScalarVariable name="height" valueReference="1" causality="output"><Real/></ScalarVariable>
    <ScalarVariable name="delay" valueReference="17" causality="parameter" variability="fixed"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="queued" valueReference="18" variability="discrete"><Real/></ScalarVariable>
    <ScalarVariable name="start_queued" valueReference="19" causality="parameter" variability="fixed"><Real start="NaN"/></ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Derivatives><Unknown index="3"/><Unknown index="4"/><Unknown index="18"/><Unknown index="19"/></Derivatives>
  </ModelStructure>
</fmiModelDescription>
