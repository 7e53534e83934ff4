function core = coreOf(S)
% coreOf - a set of CORA, or points, as an mrep.Polytope

if isa(S, 'mPolytope')
    core = S.core;
elseif isa(S, 'mrep.Polytope') || isnumeric(S) || islogical(S)
    core = mrep.Polytope(S);
elseif isa(S, 'interval')
    core = mrep.Polytope.fromBox(S.inf, S.sup);
elseif isa(S, 'zonotope')
    core = mrep.Polytope.fromZonotope(S.c, S.G);
elseif isa(S, 'polytope') && S.isVRep.val
    core = mrep.Polytope(S.V);
elseif isa(S, 'polytope')
    core = mrep.Polytope.fromHalfspaces(S.A, S.b, S.Ae, S.be);
elseif isa(S, 'polyZonotope')
    core = mrep.Polytope.fromZ(S.c, S.G, S.E) + mrep.Polytope.fromZonotope(0 * S.c, S.GI);
elseif isa(S, 'conZonotope')
    % The image of the factors' polytope, whose vertices this lists.
    m = size(S.G, 2);
    factors = mrep.Polytope.fromHalfspaces([eye(m); -eye(m)], ones(2 * m, 1), S.A, S.b);
    core = S.G * factors + S.c;
else
    error('mrep:type', 'a %s cannot be converted to an mPolytope', class(S));
end
end
