function peer = peerFor(S, P)
% peerFor - the same set as P, in a class that the more general set S knows

if isa(S, 'polyZonotope') || isa(S, 'conPolyZono')
    peer = polyZonotope(P);
else
    peer = polytope(P);
end
end
