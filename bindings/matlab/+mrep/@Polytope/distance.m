function [val, x, y] = distance(P, Q, varargin)
% distance - the Euclidean distance to a set or a point, and the nearest point of each
%
% As in CORA, each column of a matrix is a point with a distance of its own.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [val, x] = distance(P, [2; 2])

if ~isa(P, 'mrep.Polytope')
    [val, y, x] = distance(Q, P, varargin{:});
    return
elseif isnumeric(Q) && size(Q, 1) == dim(P) && size(Q, 2) > 1
    each = @(j) distance(P, Q(:, j), varargin{:});
    [val, x, y] = arrayfun(each, 1:size(Q, 2), 'UniformOutput', false);
    [val, x, y] = deal([val{:}], [x{:}], [y{:}]);
    return
end
[P, Q] = mrep.internal.setOrPoint(P, Q);
[val, x, y] = mrep_mex('distance', P.id, Q.id, mrep.internal.parseOptions(varargin));
end
