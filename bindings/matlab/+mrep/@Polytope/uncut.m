function Q = uncut(P)
% uncut - the set Q without cuts, of which this one is { x : [x; 0] in Q }
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    Q = uncut(cut(P, [1 -1], 0))

Q = mrep.Polytope('uncut', P.id);
end
