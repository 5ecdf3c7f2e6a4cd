<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolutions version="1.2">
 <CPLEXSolution version="1.2">
  <header
    problemName="m.lp"
    solutionName="incumbent"
    solutionIndex="-1"
    objectiveValue="8"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="128"
    solutionStatusString="populate solution limit exceeded"
    solutionMethodString="mip"
    primalFeasible="1"
    dualFeasible="0"
    MIPNodes="0"
    MIPIterations="1"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="0"
    maxX="2"
    maxSlack="3"/>
  <linearConstraints>
   <constraint name="a" index="0" slack="-3"/>
   <constraint name="b" index="1" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="x" index="0" value="1"/>
   <variable name="y" index="1" value="2"/>
   <variable name="z" index="2" value="0"/>
  </variables>
 </CPLEXSolution>
 <CPLEXSolution version="1.2">
  <header
    problemName="m.lp"
    solutionName="p3"
    solutionIndex="0"
    objectiveValue="8"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="127"
    solutionStatusString="integer feasible solution"
    solutionMethodString="mip"
    primalFeasible="0"
    dualFeasible="0"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="0"
    maxX="2"
    maxSlack="3"/>
  <linearConstraints>
   <constraint name="a" index="0" slack="-3"/>
   <constraint name="b" index="1" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="x" index="0" value="1"/>
   <variable name="y" index="1" value="2"/>
   <variable name="z" index="2" value="0"/>
  </variables>
 </CPLEXSolution>
 <CPLEXSolution version="1.2">
  <header
    problemName="m.lp"
    solutionName="p1"
    solutionIndex="1"
    objectiveValue="18"
    solutionTypeValue="3"
    solutionTypeString="primal"
    solutionStatusValue="127"
    solutionStatusString="integer feasible solution"
    solutionMethodString="mip"
    primalFeasible="0"
    dualFeasible="0"
    writeLevel="1"/>
  <quality
    epInt="1.0000000000000001e-05"
    epRHS="9.9999999999999995e-07"
    maxIntInfeas="0"
    maxPrimalInfeas="0"
    maxX="9"
    maxSlack="15"/>
  <linearConstraints>
   <constraint name="a" index="0" slack="-15"/>
   <constraint name="b" index="1" slack="0"/>
  </linearConstraints>
  <variables>
   <variable name="x" index="0" value="9"/>
   <variable name="y" index="1" value="0"/>
   <variable name="z" index="2" value="0"/>
  </variables>
 </CPLEXSolution>
</CPLEXSolutions>
