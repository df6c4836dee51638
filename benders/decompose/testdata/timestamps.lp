Minimize
 3 t0 + 2 t1
Subject To
 due0: s0 - t0 <= 1700000005
 due1: s1 - t1 <= 1700000005
 a: s0 - s1 - 1e7 y >= -9999990
 b: s1 - s0 + 1e7 y >= 16
Bounds
 s0 >= 1700000000
 s1 >= 1700000000
Binary
 y
End
