NAME t
OBJNAME cost
ROWS
 N cost
 L cap
COLUMNS
 x cost -1 cap 1
 y cap 1D0 $ remark
RHS
 cap 4
BOUNDS
 FR x
 BV b y
QUADOBJ
 x x 0
ENDATA
