min
 x - 2 y
st
 a: x + y >= 1
 a~upper: x + y <= 3
 x - y = 0
bounds
 y <= 1e30
end
