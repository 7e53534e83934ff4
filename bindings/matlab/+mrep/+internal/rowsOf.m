function rows = rowsOf(S)
% rowsOf - {A, b, Ae, be} of a polyhedron, or of a polytope that stands for one

if ~isa(S, 'mrep.Polyhedron')
    S = mrep.Polyhedron(S);
end
rows = {S.A, S.b, S.Ae, S.be};
end
