function R = maximalInvariantSet(A, limits, W, mostSteps, varargin)
% maximalInvariantSet - the states from which x = A*x + w stays within limits for ever
%
% A is a matrix, or a cell array of matrices of which any may act at each step. limits is an
% mrep.Polyhedron, or a polytope that counts as its rows. The disturbance W is an mrep.Polytope, or
% [] for none. The result is an mrep.Polyhedron, which may be empty or unbounded.
% If rows still cut after mostSteps (default 10000), it raises mrep:limit.
% After these four may come the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    limits = mrep.Polyhedron([1 0; -1 0], [1; 1]);
%    R = mrep.maximalInvariantSet([0 0.5; 0 0.5], limits)

if nargin < 4
    mostSteps = 10000;
end
if ~iscell(A)
    A = {A};
end
rows = mrep.internal.rowsOf(limits);
A = cellfun(@mrep.internal.asDouble, A, 'UniformOutput', false);
if ~all(cellfun(@(M) isequal(size(M), size(rows{1}, 2) * [1 1]), A))
    error('mrep:dimension', 'A must be square, with the dimension of the limits');
end
rest = {[A{:}], mrep.internal.asDouble(mostSteps), mrep.internal.parseOptions(varargin)};
if nargin < 3 || (isnumeric(W) && isempty(W))
    R = mrep.Polyhedron('polyhedron_maximal', rows{:}, rest{:});
else
    W = mrep.Polytope(W);
    R = mrep.Polyhedron('polyhedron_maximal_robust', rows{:}, W.id, rest{:});
end
end
