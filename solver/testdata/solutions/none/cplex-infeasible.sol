<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="i.lp"
   objectiveValue="6.75"
   solutionTypeValue="1"
   solutionTypeString="basic"
   solutionStatusValue="3"
   solutionStatusString="infeasible"
   solutionMethodString="dual"
   primalFeasible="0"
   dualFeasible="1"
   simplexIterations="1"
   writeLevel="1"/>
 <quality
   epRHS="9.9999999999999995e-07"
   epOpt="9.9999999999999995e-07"
   maxPrimalInfeas="1.25"
   maxDualInfeas="0"
   maxPrimalResidual="0"
   maxDualResidual="0"
   maxX="2.25"
   maxPi="0.75"
   maxSlack="1.5"
   maxRedCost="7"
   kappa="6"/>
 <linearConstraints>
  <constraint name="a" index="0" status="BS" slack="-1.5" dual="-0"/>
  <constraint name="b" index="1" status="LL" slack="0" dual="0.75"/>
  <constraint name="c" index="2" status="BS" slack="-1.25" dual="0"/>
 </linearConstraints>
 <variables>
  <variable name="x" index="0" status="LL" value="0" reducedCost="1.25"/>
  <variable name="y" index="1" status="BS" value="2.25" reducedCost="0"/>
  <variable name="z" index="2" status="LL" value="0" reducedCost="7"/>
 </variables>
</CPLEXSolution>
