# The corners are (2, 2), (-1, 1), (1, -1) and (-1, -1).
subject to
  x1 >= -1
  x2 >= -1
  -x1 + 3x2 <= 4
  3x1 - x2 <= 4
