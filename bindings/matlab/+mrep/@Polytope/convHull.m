function R = convHull(P, Q, method)
% convHull - the convex hull of two sets, or of a set and points
%
% Q may be a cell array of sets. The hull is exact, whichever method is named.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    Q = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    R = convHull(convHull(P, Q), [5; 5])

if nargin > 2
    mrep.internal.oneOf(method, {'exact', 'outer', 'inner'});
end
if nargin == 1
    R = P;
elseif iscell(Q)
    R = P;
    for i = 1:numel(Q)
        R = convHull(R, Q{i});
    end
else
    [P, Q] = mrep.internal.bothSets(P, Q);
    R = mrep.Polytope('convex_hull', P.id, Q.id);
end
end
