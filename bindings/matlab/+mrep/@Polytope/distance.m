function [val, x, y] = distance(P, Q, varargin)
% distance - the Euclidean distance to a set or a point, and the nearest point of each
%
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [val, x] = distance(P, [2; 2])

[P, Q] = mrep.internal.bothSets(P, Q);
[val, x, y] = mrep_mex('distance', P.id, Q.id, mrep.internal.parseOptions(varargin));
end
