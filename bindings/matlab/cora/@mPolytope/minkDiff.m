function R = minkDiff(P, S, varargin)
% minkDiff - the Minkowski difference { x : x + S lies in P }, which is an emptySet if there is none
%
% It is exact, whichever of CORA's methods is named. A polytope P may be unbounded.

if nargin > 2 && ~outranks(P)
    narginchk(2, 3);
    mrep.internal.oneOf(regexprep(varargin{1}, ':.*', ''), {'exact', 'inner', 'outer', 'approx'});
    varargin = {};
end
[A, b] = rowsOf(P);
if ~isempty(A) && ~strcmp(classified(P), 'polytope')
    R = polytope(A, erodeHalfspaces(S.core, A, b));
elseif isnumeric(S) && ~isempty(S)
    R = P - S;
else
    R = combined('minkDiff', @minkDiff, P, S, varargin{:});
end
end
