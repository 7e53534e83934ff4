function res = meetsSlabs(core, A, lower, upper)
% meetsSlabs - whether some point of the set has lower <= A*x <= upper
%
% That is whether its image under A meets a box, which may be cut to the image's bounds.

image = A * core;
[least, most] = bounds(image);
lower = max(lower, least);
upper = min(upper, most);
res = all(lower <= upper) && isIntersecting(image, mrep.Polytope.fromBox(lower, upper));
end
