<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="model.mps"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="1456"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   MIPNodes="178"
   MIPIterations="2808"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="2.2204460492503131e-16"
   maxPrimalInfeas="2.2204460492503131e-16"
   maxX="4"
   maxSlack="32"/>
 <linearConstraints>
  <constraint name="demand_d1_North_South_gold" index="0" slack="0"/>
  <constraint name="demand_d2_East_West_gold" index="1" slack="0"/>
  <constraint name="demand_d3_Muhle_South_gold" index="2" slack="0"/>
  <constraint name="demand_d4_North_East_gold" index="3" slack="0"/>
  <constraint name="load_NE" index="4" slack="0"/>
  <constraint name="load_ES" index="5" slack="0"/>
  <constraint name="load_SW" index="6" slack="0"/>
  <constraint name="load_WN" index="7" slack="0"/>
  <constraint name="load_NS" index="8" slack="0"/>
  <constraint name="load_MN" index="9" slack="0"/>
  <constraint name="load_ME" index="10" slack="0"/>
  <constraint name="load_MS" index="11" slack="0"/>
  <constraint name="load_MW" index="12" slack="0"/>
  <constraint name="capacity_NE" index="13" slack="0"/>
  <constraint name="capacity_ES" index="14" slack="0"/>
  <constraint name="limit_ES" index="15" slack="32"/>
  <constraint name="capacity_SW" index="16" slack="0"/>
  <constraint name="capacity_WN" index="17" slack="2.2204460492503131e-16"/>
  <constraint name="capacity_NS" index="18" slack="0"/>
  <constraint name="capacity_MN" index="19" slack="0"/>
  <constraint name="capacity_ME" index="20" slack="0"/>
  <constraint name="capacity_MS" index="21" slack="0"/>
  <constraint name="capacity_MW" index="22" slack="1.1102230246251565e-16"/>
  <constraint name="signature" index="23" slack="0"/>
  <constraint name="restore_cut_NE_NE" index="24" slack="0"/>
  <constraint name="fit_cut_NE_ES" index="25" slack="1"/>
  <constraint name="fit_cut_NE_SW" index="26" slack="0"/>
  <constraint name="fit_cut_NE_WN" index="27" slack="-1.1102230246251565e-16"/>
  <constraint name="fit_cut_NE_NS" index="28" slack="0"/>
  <constraint name="fit_cut_NE_MN" index="29" slack="0"/>
  <constraint name="fit_cut_NE_ME" index="30" slack="3"/>
  <constraint name="fit_cut_NE_MS" index="31" slack="2"/>
  <constraint name="fit_cut_NE_MW" index="32" slack="0"/>
  <constraint name="restore_cut_ES_ES" index="33" slack="1.1102230246251565e-16"/>
  <constraint name="fit_cut_ES_NE" index="34" slack="0"/>
  <constraint name="fit_cut_ES_SW" index="35" slack="1.1102230246251565e-16"/>
  <constraint name="fit_cut_ES_WN" index="36" slack="1.9999999999999998"/>
  <constraint name="fit_cut_ES_NS" index="37" slack="0"/>
  <constraint name="fit_cut_ES_MN" index="38" slack="2"/>
  <constraint name="fit_cut_ES_ME" index="39" slack="1.1102230246251565e-16"/>
  <constraint name="fit_cut_ES_MS" index="40" slack="1"/>
  <constraint name="fit_cut_ES_MW" index="41" slack="0"/>
  <constraint name="restore_cut_SW_SW" index="42" slack="2.2204460492503131e-16"/>
  <constraint name="fit_cut_SW_NE" index="43" slack="0"/>
  <constraint name="fit_cut_SW_ES" index="44" slack="4"/>
  <constraint name="fit_cut_SW_WN" index="45" slack="0"/>
  <constraint name="fit_cut_SW_NS" index="46" slack="0"/>
  <constraint name="fit_cut_SW_MN" index="47" slack="2.2204460492503131e-16"/>
  <constraint name="fit_cut_SW_ME" index="48" slack="4"/>
  <constraint name="fit_cut_SW_MS" index="49" slack="1.0000000000000002"/>
  <constraint name="fit_cut_SW_MW" index="50" slack="0"/>
  <constraint name="restore_cut_WN_WN" index="51" slack="0"/>
  <constraint name="fit_cut_WN_NE" index="52" slack="0"/>
  <constraint name="fit_cut_WN_ES" index="53" slack="4"/>
  <constraint name="fit_cut_WN_SW" index="54" slack="0"/>
  <constraint name="fit_cut_WN_NS" index="55" slack="0"/>
  <constraint name="fit_cut_WN_MN" index="56" slack="0"/>
  <constraint name="fit_cut_WN_ME" index="57" slack="4"/>
  <constraint name="fit_cut_WN_MS" index="58" slack="3"/>
  <constraint name="fit_cut_WN_MW" index="59" slack="0"/>
  <constraint name="restore_cut_NS_NS" index="60" slack="0"/>
  <constraint name="fit_cut_NS_NE" index="61" slack="0"/>
  <constraint name="fit_cut_NS_ES" index="62" slack="4"/>
  <constraint name="fit_cut_NS_SW" index="63" slack="1"/>
  <constraint name="fit_cut_NS_WN" index="64" slack="1.9999999999999998"/>
  <constraint name="fit_cut_NS_MN" index="65" slack="2"/>
  <constraint name="fit_cut_NS_ME" index="66" slack="4"/>
  <constraint name="fit_cut_NS_MS" index="67" slack="4"/>
  <constraint name="fit_cut_NS_MW" index="68" slack="0.99999999999999989"/>
  <constraint name="restore_cut_MN_MN" index="69" slack="0"/>
  <constraint name="fit_cut_MN_NE" index="70" slack="0"/>
  <constraint name="fit_cut_MN_ES" index="71" slack="4"/>
  <constraint name="fit_cut_MN_SW" index="72" slack="0"/>
  <constraint name="fit_cut_MN_WN" index="73" slack="-1.1102230246251565e-16"/>
  <constraint name="fit_cut_MN_NS" index="74" slack="0"/>
  <constraint name="fit_cut_MN_ME" index="75" slack="4"/>
  <constraint name="fit_cut_MN_MS" index="76" slack="3"/>
  <constraint name="fit_cut_MN_MW" index="77" slack="0"/>
  <constraint name="restore_cut_ME_ME" index="78" slack="0"/>
  <constraint name="fit_cut_ME_NE" index="79" slack="0"/>
  <constraint name="fit_cut_ME_ES" index="80" slack="0"/>
  <constraint name="fit_cut_ME_SW" index="81" slack="1"/>
  <constraint name="fit_cut_ME_WN" index="82" slack="1.9999999999999998"/>
  <constraint name="fit_cut_ME_NS" index="83" slack="0"/>
  <constraint name="fit_cut_ME_MN" index="84" slack="2"/>
  <constraint name="fit_cut_ME_MS" index="85" slack="0"/>
  <constraint name="fit_cut_ME_MW" index="86" slack="0.99999999999999989"/>
  <constraint name="restore_cut_MS_MS" index="87" slack="0"/>
  <constraint name="fit_cut_MS_NE" index="88" slack="0"/>
  <constraint name="fit_cut_MS_ES" index="89" slack="1"/>
  <constraint name="fit_cut_MS_SW" index="90" slack="0"/>
  <constraint name="fit_cut_MS_WN" index="91" slack="0.99999999999999978"/>
  <constraint name="fit_cut_MS_NS" index="92" slack="0"/>
  <constraint name="fit_cut_MS_MN" index="93" slack="1"/>
  <constraint name="fit_cut_MS_ME" index="94" slack="1"/>
  <constraint name="fit_cut_MS_MW" index="95" slack="0.99999999999999989"/>
  <constraint name="restore_cut_MW_MW" index="96" slack="2.2204460492503131e-16"/>
  <constraint name="fit_cut_MW_NE" index="97" slack="0"/>
  <constraint name="fit_cut_MW_ES" index="98" slack="4"/>
  <constraint name="fit_cut_MW_SW" index="99" slack="0"/>
  <constraint name="fit_cut_MW_WN" index="100" slack="0"/>
  <constraint name="fit_cut_MW_NS" index="101" slack="0"/>
  <constraint name="fit_cut_MW_MN" index="102" slack="2.2204460492503131e-16"/>
  <constraint name="fit_cut_MW_ME" index="103" slack="4"/>
  <constraint name="fit_cut_MW_MS" index="104" slack="3"/>
  <constraint name="restore_group_bridge_NS" index="105" slack="0"/>
  <constraint name="restore_group_bridge_MW" index="106" slack="0"/>
  <constraint name="fit_group_bridge_NE" index="107" slack="0"/>
  <constraint name="fit_group_bridge_ES" index="108" slack="4"/>
  <constraint name="fit_group_bridge_SW" index="109" slack="0"/>
  <constraint name="fit_group_bridge_WN" index="110" slack="-2.2204460492503131e-16"/>
  <constraint name="fit_group_bridge_MN" index="111" slack="0"/>
  <constraint name="fit_group_bridge_ME" index="112" slack="4"/>
  <constraint name="fit_group_bridge_MS" index="113" slack="3"/>
 </linearConstraints>
 <variables>
  <variable name="route_d1_North_South_gold_1" index="0" value="0"/>
  <variable name="route_d1_North_South_gold_2" index="1" value="1"/>
  <variable name="route_d1_North_South_gold_3" index="2" value="3"/>
  <variable name="route_d1_North_South_gold_4" index="3" value="2"/>
  <variable name="route_d1_North_South_gold_5" index="4" value="-0"/>
  <variable name="route_d2_East_West_gold_1" index="5" value="3"/>
  <variable name="route_d2_East_West_gold_2" index="6" value="-0"/>
  <variable name="route_d2_East_West_gold_3" index="7" value="1"/>
  <variable name="route_d2_East_West_gold_4" index="8" value="-0"/>
  <variable name="route_d2_East_West_gold_5" index="9" value="-0"/>
  <variable name="route_d3_Muhle_South_gold_1" index="10" value="3"/>
  <variable name="route_d3_Muhle_South_gold_2" index="11" value="0"/>
  <variable name="route_d3_Muhle_South_gold_3" index="12" value="-0"/>
  <variable name="route_d3_Muhle_South_gold_4" index="13" value="-0"/>
  <variable name="route_d3_Muhle_South_gold_5" index="14" value="-0"/>
  <variable name="route_d4_North_East_gold_1" index="15" value="1"/>
  <variable name="route_d4_North_East_gold_2" index="16" value="1"/>
  <variable name="route_d4_North_East_gold_3" index="17" value="-0"/>
  <variable name="route_d4_North_East_gold_4" index="18" value="-0"/>
  <variable name="route_d4_North_East_gold_5" index="19" value="-0"/>
  <variable name="working_NE" index="20" value="4"/>
  <variable name="working_ES" index="21" value="4"/>
  <variable name="working_SW" index="22" value="3"/>
  <variable name="working_WN" index="23" value="2"/>
  <variable name="working_NS" index="24" value="0"/>
  <variable name="working_MN" index="25" value="2"/>
  <variable name="working_ME" index="26" value="4"/>
  <variable name="working_MS" index="27" value="4"/>
  <variable name="working_MW" index="28" value="3"/>
  <variable name="buy_NE_x4" index="29" value="-0"/>
  <variable name="buy_NE_x8" index="30" value="0"/>
  <variable name="spare_NE" index="31" value="0"/>
  <variable name="buy_ES_x4" index="32" value="-0"/>
  <variable name="buy_ES_x8" index="33" value="1"/>
  <variable name="spare_ES" index="34" value="4"/>
  <variable name="buy_SW_x4" index="35" value="1"/>
  <variable name="buy_SW_x8" index="36" value="0"/>
  <variable name="spare_SW" index="37" value="1"/>
  <variable name="buy_WN_x4" index="38" value="1"/>
  <variable name="buy_WN_x8" index="39" value="0"/>
  <variable name="spare_WN" index="40" value="1.9999999999999998"/>
  <variable name="buy_NS_x4" index="41" value="0"/>
  <variable name="buy_NS_x8" index="42" value="0"/>
  <variable name="spare_NS" index="43" value="-0"/>
  <variable name="buy_MN_x4" index="44" value="1"/>
  <variable name="buy_MN_x8" index="45" value="0"/>
  <variable name="spare_MN" index="46" value="2"/>
  <variable name="buy_ME_x4" index="47" value="-0"/>
  <variable name="buy_ME_x8" index="48" value="1"/>
  <variable name="spare_ME" index="49" value="4"/>
  <variable name="buy_MS_x4" index="50" value="0"/>
  <variable name="buy_MS_x8" index="51" value="1"/>
  <variable name="spare_MS" index="52" value="4"/>
  <variable name="buy_MW_x4" index="53" value="1"/>
  <variable name="buy_MW_x8" index="54" value="0"/>
  <variable name="spare_MW" index="55" value="0.99999999999999989"/>
  <variable name="model_mjcp_daaeb9ab9093" index="56" value="1"/>
  <variable name="flow_cut_NE_NE_1" index="57" value="-0"/>
  <variable name="flow_cut_NE_NE_2" index="58" value="0.99999999999999989"/>
  <variable name="flow_cut_NE_NE_3" index="59" value="-0"/>
  <variable name="flow_cut_NE_NE_4" index="60" value="2"/>
  <variable name="flow_cut_NE_NE_5" index="61" value="0"/>
  <variable name="flow_cut_NE_NE_6" index="62" value="1"/>
  <variable name="flow_cut_ES_ES_1" index="63" value="3"/>
  <variable name="flow_cut_ES_ES_2" index="64" value="0.99999999999999989"/>
  <variable name="flow_cut_ES_ES_3" index="65" value="-0"/>
  <variable name="flow_cut_ES_ES_4" index="66" value="-0"/>
  <variable name="flow_cut_ES_ES_5" index="67" value="-0"/>
  <variable name="flow_cut_ES_ES_6" index="68" value="0"/>
  <variable name="flow_cut_SW_SW_1" index="69" value="0.99999999999999989"/>
  <variable name="flow_cut_SW_SW_2" index="70" value="-0"/>
  <variable name="flow_cut_SW_SW_3" index="71" value="-0"/>
  <variable name="flow_cut_SW_SW_4" index="72" value="1.9999999999999998"/>
  <variable name="flow_cut_SW_SW_5" index="73" value="-0"/>
  <variable name="flow_cut_SW_SW_6" index="74" value="-0"/>
  <variable name="flow_cut_WN_WN_1" index="75" value="0.99999999999999989"/>
  <variable name="flow_cut_WN_WN_2" index="76" value="0"/>
  <variable name="flow_cut_WN_WN_3" index="77" value="0"/>
  <variable name="flow_cut_WN_WN_4" index="78" value="1"/>
  <variable name="flow_cut_WN_WN_5" index="79" value="-0"/>
  <variable name="flow_cut_WN_WN_6" index="80" value="-0"/>
  <variable name="flow_cut_NS_NS_1" index="81" value="0"/>
  <variable name="flow_cut_NS_NS_2" index="82" value="-0"/>
  <variable name="flow_cut_NS_NS_3" index="83" value="-0"/>
  <variable name="flow_cut_NS_NS_4" index="84" value="-0"/>
  <variable name="flow_cut_NS_NS_5" index="85" value="-0"/>
  <variable name="flow_cut_NS_NS_6" index="86" value="-0"/>
  <variable name="flow_cut_NS_NS_7" index="87" value="-0"/>
  <variable name="flow_cut_MN_MN_1" index="88" value="0"/>
  <variable name="flow_cut_MN_MN_2" index="89" value="0.99999999999999989"/>
  <variable name="flow_cut_MN_MN_3" index="90" value="0"/>
  <variable name="flow_cut_MN_MN_4" index="91" value="-0"/>
  <variable name="flow_cut_MN_MN_5" index="92" value="1"/>
  <variable name="flow_cut_MN_MN_6" index="93" value="-0"/>
  <variable name="flow_cut_MN_MN_7" index="94" value="-0"/>
  <variable name="flow_cut_ME_ME_1" index="95" value="-0"/>
  <variable name="flow_cut_ME_ME_2" index="96" value="4"/>
  <variable name="flow_cut_ME_ME_3" index="97" value="-0"/>
  <variable name="flow_cut_ME_ME_4" index="98" value="-0"/>
  <variable name="flow_cut_ME_ME_5" index="99" value="-0"/>
  <variable name="flow_cut_ME_ME_6" index="100" value="-0"/>
  <variable name="flow_cut_MS_MS_1" index="101" value="3"/>
  <variable name="flow_cut_MS_MS_2" index="102" value="-0"/>
  <variable name="flow_cut_MS_MS_3" index="103" value="0"/>
  <variable name="flow_cut_MS_MS_4" index="104" value="-0"/>
  <variable name="flow_cut_MS_MS_5" index="105" value="1"/>
  <variable name="flow_cut_MS_MS_6" index="106" value="-0"/>
  <variable name="flow_cut_MS_MS_7" index="107" value="-0"/>
  <variable name="flow_cut_MW_MW_1" index="108" value="1.9999999999999998"/>
  <variable name="flow_cut_MW_MW_2" index="109" value="1"/>
  <variable name="flow_cut_MW_MW_3" index="110" value="-0"/>
  <variable name="flow_cut_MW_MW_4" index="111" value="-0"/>
  <variable name="flow_cut_MW_MW_5" index="112" value="-0"/>
  <variable name="flow_cut_MW_MW_6" index="113" value="-0"/>
  <variable name="flow_group_bridge_NS_1" index="114" value="-0"/>
  <variable name="flow_group_bridge_NS_2" index="115" value="-0"/>
  <variable name="flow_group_bridge_NS_3" index="116" value="-0"/>
  <variable name="flow_group_bridge_NS_4" index="117" value="-0"/>
  <variable name="flow_group_bridge_NS_5" index="118" value="-0"/>
  <variable name="flow_group_bridge_MW_1" index="119" value="2"/>
  <variable name="flow_group_bridge_MW_2" index="120" value="1"/>
  <variable name="flow_group_bridge_MW_3" index="121" value="-0"/>
  <variable name="flow_group_bridge_MW_4" index="122" value="-0"/>
 </variables>
</CPLEXSolution>
