\ a remark
Maximize
 obj: 2 + 3 x + y[a,1] - z + [ 2 x ^ 2 - x * z ] / 2
Subject To
 c: x + y[a,1] <= 4
 d: -2 <= x - z <= 6
Bounds
 -inf <= z <= 5
 x free
Generals
 x
Binaries
 b
End
