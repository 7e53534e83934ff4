function S = wrapped(core, n)
% wrapped - a result in n dimensions as a set of CORA, where [] is an emptySet

if isempty(core)
    S = emptySet(n);
else
    S = mPolytope(core);
end
end
