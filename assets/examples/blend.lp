# Shares of a fruit drink.
subject to
  whole:  apple + grape + lemon = 1
  0.2 <= apple <= 0.8
  0.1 <= grape <= 0.7
  0 <= lemon <= 0.3
