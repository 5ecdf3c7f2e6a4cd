<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="model.mps"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="11"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   MIPNodes="0"
   MIPIterations="0"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="0"
   maxPrimalInfeas="0"
   maxX="4"
   maxSlack="2"/>
 <linearConstraints>
  <constraint name="capacity_AB" index="0" slack="0"/>
  <constraint name="capacity_BC" index="1" slack="0"/>
  <constraint name="capacity_CA" index="2" slack="0"/>
  <constraint name="signature" index="3" slack="0"/>
  <constraint name="restore_cut_AB_AB" index="4" slack="0"/>
  <constraint name="pass_cut_AB_AB_C" index="5" slack="0"/>
  <constraint name="fit_cut_AB_BC" index="6" slack="0"/>
  <constraint name="fit_cut_AB_CA" index="7" slack="0"/>
  <constraint name="pass_cut_BC_BC_A" index="8" slack="0"/>
  <constraint name="restore_cut_BC_BC" index="9" slack="0"/>
  <constraint name="fit_cut_BC_AB" index="10" slack="0"/>
  <constraint name="fit_cut_BC_CA" index="11" slack="2"/>
  <constraint name="pass_cut_CA_CA_B" index="12" slack="0"/>
  <constraint name="restore_cut_CA_CA" index="13" slack="0"/>
  <constraint name="fit_cut_CA_AB" index="14" slack="0"/>
  <constraint name="fit_cut_CA_BC" index="15" slack="2"/>
 </linearConstraints>
 <variables>
  <variable name="buy_AB_x4" index="0" value="1"/>
  <variable name="spare_AB" index="1" value="1"/>
  <variable name="buy_BC" index="2" value="4"/>
  <variable name="spare_BC" index="3" value="3"/>
  <variable name="buy_CA" index="4" value="4"/>
  <variable name="spare_CA" index="5" value="3"/>
  <variable name="model_scp_08cb8819b856" index="6" value="1"/>
  <variable name="flow_cut_AB_AB_CA_back" index="7" value="3"/>
  <variable name="flow_cut_AB_AB_BC_back" index="8" value="3"/>
  <variable name="flow_cut_BC_BC_CA_back" index="9" value="1"/>
  <variable name="flow_cut_BC_BC_AB_back" index="10" value="1"/>
  <variable name="flow_cut_CA_CA_AB_back" index="11" value="1"/>
  <variable name="flow_cut_CA_CA_BC_back" index="12" value="1"/>
 </variables>
</CPLEXSolution>
