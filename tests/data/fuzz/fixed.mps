NAME          SEED
OBJSENSE
    MAX
ROWS
 N  cost
 L  my cap
 G  floor
 E  same
COLUMNS
    M         'MARKER'                 'INTORG'
    x         cost      1.             my cap    2.
    M         'MARKER'                 'INTEND'
    y         floor     1              same      -1
              cost      2
RHS
    rhs       my cap    6.             cost      1
RANGES
    rng       same      -2
BOUNDS
 UP b         x         4
 MI b         y
ENDATA
