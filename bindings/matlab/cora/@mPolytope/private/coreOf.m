function core = coreOf(S)
% coreOf - a set of CORA, or points, as the same mrep.Polytope
%
% If there is none, it raises mrep:empty, mrep:unbounded or mrep:type.

if isa(S, 'mPolytope') && isscalar(S)
    core = S.core;
elseif isa(S, 'mrep.Polytope')
    core = mrep.internal.onlySet({S});
elseif isnumeric(S) || islogical(S)
    core = mrep.Polytope(S);
elseif isa(S, 'emptySet') || (isa(S, 'contSet') && isEmptyObject(S))
    core = nonempty([]);
elseif isKnownUnbounded(S)
    error('mrep:unbounded', 'the set is unbounded');
elseif isa(S, 'interval')
    core = mrep.Polytope.fromBox(S.inf, S.sup);
elseif isa(S, 'zonotope')
    core = mrep.Polytope.fromZonotope(S.c, S.G);
elseif isa(S, 'polytope') && S.isVRep.val && ~isempty(S.V) && all(isfinite(S.V(:)))
    core = mrep.Polytope(S.V);
elseif isa(S, 'polytope')
    [A, b] = rowsOf(S);
    core = ofRows(A, b);
elseif isa(S, 'conZonotope')
    core = ofConZonotope(S);
elseif isa(S, 'zonoBundle')
    core = coreOf(S.Z{1});
    for i = 2:numel(S.Z)
        core = nonempty(core & coreOf(S.Z{i}));
    end
else
    error('mrep:type', 'a %s cannot be converted to an mPolytope', class(S));
end
end

function res = isEmptyObject(S)
% A polytope without rows is an empty object too, but is the whole space.
res = any(strcmp(class(S), {'interval', 'zonotope', 'conZonotope', 'zonoBundle'})) && ...
    isemptyobject(S);
end

function res = isKnownUnbounded(S)
% Rounding can close a polytope's rows some 1e16 away, so what CORA knows of it counts.
res = isa(S, 'fullspace') || (isa(S, 'interval') && any(isinf([S.inf(:); S.sup(:)]))) || ...
    (isa(S, 'polytope') && isequal(S.bounded.val, false));
end

function core = ofConZonotope(S)
% The image of the factors that meet the constraints. One more keeps their number above 0.
count = size(S.G, 2);
factors = mrep.Polytope.fromBox([-ones(count, 1); 0], [ones(count, 1); 0]);
if ~isempty(S.b)
    factors = nonempty(cut(factors, [], [], [S.A, zeros(numel(S.b), 1)], S.b));
end
core = [S.G, zeros(size(S.c))] * factors + S.c;
end
