# Solution for model model
# Objective value = 34
buy_AB 3
spare_AB 1
buy_BC 2
spare_BC 2
buy_CA 3
spare_CA 2
buy_CD 1
spare_CD 0
model_scp_774546385be5 1
flow_cut_AB_AB_CA_back 2
flow_cut_AB_AB_BC_back 2
flow_cut_AB_AB_CD_fwd 0
flow_cut_AB_AB_CD_back 0
flow_cut_CA_CA_AB_back 1
flow_cut_CA_CA_BC_back 1
flow_cut_CA_CA_CD_fwd 0
