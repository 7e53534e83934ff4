function res = isequal(P, S, varargin)
% isequal - whether two sets have the same points, within mrep's tolerance and an absolute one

if ~isa(P, 'mPolytope')
    [P, S] = deal(S, P);
end
if isa(S, 'polyZonotope')
    res = equalsPolynomial(P, S, varargin{:});
    return
end
[kind, other] = classified(S);
if strcmp(kind, 'type')
    res = dim(S) == dim(P) && handOver('isequal', P, S, varargin{:});
else
    res = ~isempty(other) && isequal(P.core, other, varargin{:});
end
end

function res = equalsPolynomial(P, S, varargin)
% A set whose hull is P is P only if it is convex. That is known of a zonotope and of our export.
if dim(S) ~= dim(P) || isemptyobject(S)
    res = false;
    return
elseif any(S.E(:) > 1)
    res = handOver('isequal', P, S, varargin{:});
    return
end
res = isequal(P.core, hullOf(S), varargin{:});
if res && any(sum(S.E, 1) > 1)
    own = polyZonotope(P);
    if ~isequal({own.c, own.G, own.E, own.GI}, {S.c, S.G, S.E, S.GI})
        error('mrep:type', ['the polyZonotope has this set as its hull, but may not be convex; ', ...
                            'to compare that hull, call mPolytope on it']);
    end
end
end
