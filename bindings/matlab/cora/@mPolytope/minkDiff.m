function R = minkDiff(P, S, varargin)
% minkDiff - the Minkowski difference { x : x + S lies in P }, which is an emptySet if there is none
%
% It is exact under each of CORA's methods but 'inner', and lists the facets of P. 'inner' is exact
% where the size of P shows that those are few. Elsewhere it lists none and errs inward, and raises
% mrep:limit if it finds no point and can't prove that there is none. A polytope P may be unbounded.

method = 'exact';
if nargin > 2 && ~outranks(P)
    narginchk(2, 3);
    method = mrep.internal.oneOf(regexprep(varargin{1}, ':.*', ''), {'exact', 'inner', 'outer', 'approx'});
    varargin = {};
end
[A, b] = rowsOf(P);
if ~isempty(A) && ~strcmp(classified(P), 'polytope')
    R = polytope(A, erodeHalfspaces(S.core, A, b));
elseif isnumeric(S) && ~isempty(S)
    R = P - S;
elseif strcmp(method, 'inner')
    R = combined('minkDiff', @exactIfQuick, P, S);
else
    R = combined('minkDiff', @minkDiff, P, S, varargin{:});
end
end

function R = exactIfQuick(P, Q)
if hasFewFacets(P)
    R = minkDiff(P, Q);
else
    R = innerDifference(P, Q);
end
end
