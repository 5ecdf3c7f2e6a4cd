<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="m.lp"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="8"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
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
