sim/MULT18X18D.v
sim/DP16KD.v
rtl/ecp5.v
