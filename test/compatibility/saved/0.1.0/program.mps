NAME BLEND
ROWS
 N cost
 G protein
 L weight
COLUMNS
 oats cost 2 protein 1
 oats weight 1
 beans cost 3 protein 2
 beans weight 1
RHS
 rhs protein 4 weight 3
ENDATA
