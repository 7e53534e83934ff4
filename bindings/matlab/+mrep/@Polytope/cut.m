function R = cut(P, A, b, varargin)
% cut - the points of the set with A*x <= b, or [] if there are none
%
% As in CORA, equalities Ae, be may follow. Nothing is listed, and the rows need not bound.
% An Inf in b is no bound.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    half = cut(P, [1 -1], 0)
%    segment = cut(P, [], [], [1 -1], 0)

[rows, options] = mrep.internal.parseRows(A, b, varargin);
if isequal(size(rows{1}), size(rows{3}), [0 0])
    rows([1, 3]) = {zeros(0, dim(P))};
end
R = mrep.internal.unlessEmpty('cut', P.id, rows{:}, options);
end
