function P = asPolytope(S)
% asPolytope - points, or a set of mrep or of CORA, as an mrep.Polytope

if isa(S, 'contSet')
    wrapped = mPolytope(S);
    P = wrapped.core;
else
    P = mrep.Polytope(S);
end
end
