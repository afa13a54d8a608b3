/* a remark */ max: 3x + 2y - 4;
c: 2 x + y <= 8;
c: >= 1;
-5 <= x - y <= 5;
3 x >= 2;
R2: <= 4;
int y;
bin b;
free z;
