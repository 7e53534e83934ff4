function res = isIntersecting_(P, S, type, tol, varargin)
% isIntersecting_ - whether two sets share a point, or for each column whether it is in the set

if ~isa(P, 'mPolytope')
    [P, S] = deal(S, P);
end
[A, b] = rowsOf(S);
if isnumeric(S)
    res = contains(P.core, S, 'exact', tol);
elseif ~isempty(A)
    res = meetsRows(P.core, A, b + tol * vecnorm(A, 2, 2));
else
    [kind, other] = classified(S);
    if strcmp(kind, 'type')
        res = meetsOther(P, S, type, tol);
    else
        res = ~isempty(other) && isIntersecting(P.core, other, 'exact', tol);
    end
end
end

function res = meetsRows(core, A, b)
% That is whether the image under A meets a box, which may be cut to the image's bounds.
image = A * core;
[least, most] = bounds(image);
res = all(least <= b) && isIntersecting(image, mrep.Polytope.fromBox(least, min(b, most)));
end

function res = meetsOther(P, S, type, tol)
if isa(S, 'polyZonotope') && dim(P) > 3
    % Above that the facets may be too many.
    res = isIntersecting_(S, polyZonotope(P), type, tol);
else
    res = handOver('isIntersecting_', S, P, type, tol);
end
end
