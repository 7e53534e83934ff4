function core = hullOf(S)
% hullOf - the convex hull of a multilinear polyZonotope, which is larger unless that is convex

core = mrep.Polytope.fromZ(S.c, S.G, S.E) + mrep.Polytope.fromZonotope(0 * S.c, S.GI);
end
