function [P, Q] = setOrPoint(P, Q)
% setOrPoint - two operands as sets, where one may be a single point

given = [isa(P, 'mrep.Polytope'), isa(Q, 'mrep.Polytope')];
[P, Q] = mrep.internal.bothSets(P, Q);
if any(~given & [basisCount(P), basisCount(Q)] > 0)
    error('mrep:dimension', 'expected a set or one point; for a hull, call mrep.Polytope first');
end
end
