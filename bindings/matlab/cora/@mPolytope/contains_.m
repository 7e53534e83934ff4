function [res, cert, scaling] = contains_(P, S, method, tol, maxEval, wantsCert, wantsScaling)
% contains_ - whether P holds a set or each of some points, where P or S is an mPolytope
%
% Between polytopes the answer is exact, whichever method is named.

rest = {method, tol, maxEval, wantsCert, nargin > 6 && wantsScaling};
[cert, scaling] = deal(true, NaN);
[A, b] = rowsOf(P);
if ~isempty(A) && ~rest{end}
    res = isWithinRows(S.core, A, b, tol);
    return
end
[outerKind, outer] = classified(P);
[innerKind, inner] = innerSet(S);
if strcmp(innerKind, 'empty')
    [res, scaling] = deal(true, 0);
elseif strcmp(outerKind, 'empty') || strcmp(innerKind, 'unbounded')
    [res, scaling] = deal(false, Inf);
elseif isa(P, 'ellipsoid') || isa(P, 'capsule')
    % They are convex, and would list the vertices from the facets.
    [res, cert, scaling] = contains_(P, polytope(S.V), rest{:});
elseif ~strcmp(outerKind, 'polytope') || ~strcmp(innerKind, 'polytope')
    [res, cert, scaling] = handOver('contains_', P, S, rest{:});
else
    res = contains(outer, inner, 'exact', tol);
    [cert, scaling] = deal(true(size(res)), NaN(size(res)));
    if rest{end}
        scaling = scalingOf(outer, inner);
    end
end
end

function [kind, inner] = innerSet(S)
if isnumeric(S) && ~isempty(S)
    [kind, inner] = deal('polytope', S);
elseif isa(S, 'polyZonotope') && ~isemptyobject(S) && all(S.E(:) <= 1)
    % A convex set holds another exactly if it holds that one's hull.
    [kind, inner] = deal('polytope', hullOf(S));
else
    [kind, inner] = classified(S);
end
end

function res = isWithinRows(core, A, b, tol)
% A cut set's support errs upward, so it may pass the rows that it was made from by rounding.
support = supportFunc(core, A')';
over = support > b + tol * vecnorm(A, 2, 2);
res = ~any(over);
if ~res && constraintCount(core) > 0
    [~, X] = supportFunc(core, A(over, :)');
    res = all(support(over) - b(over) <= 1024 * eps * abs(A(over, :)) * max(abs(X), [], 2));
end
end
