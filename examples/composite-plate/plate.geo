// A section through a cross-ply laminate, in millimetres, with a delamination under its top ply.
//   gmsh -2 plate.geo
SetFactory("OpenCASCADE");

length = 80;
For ply In {1:4}
  Rectangle(ply) = {0, -ply, 0, length, 1};
EndFor

// A lens 10 mm long and 0.1 mm thick. Its sharp tips need no small elements.
Point(101) = {45, -1, 0};
Point(102) = {50, -0.95, 0};
Point(103) = {55, -1, 0};
Point(104) = {50, -1.05, 0};
Line(101) = {101, 102};
Line(102) = {102, 103};
Line(103) = {103, 104};
Line(104) = {104, 101};
Curve Loop(101) = {101:104};
Plane Surface(101) = {101};
BooleanDifference{ Surface{1, 2}; Delete; }{ Surface{101}; Delete; }
Coherence;

e = 0.01;
Physical Surface("0 degrees") = {1, 4};
Physical Surface("90 degrees") = {2, 3};
Physical Curve("ends") = {
  Curve In BoundingBox{-e, -4 - e, -e, e, e, e},
  Curve In BoundingBox{length - e, -4 - e, -e, length + e, e, e}
};
Physical Curve("delamination") = Curve In BoundingBox{45 - e, -1.1, -e, 55 + e, -0.9, e};

Mesh.MeshSizeMin = 1;
Mesh.MeshSizeMax = 1;
