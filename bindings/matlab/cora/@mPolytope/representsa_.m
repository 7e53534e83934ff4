function [res, S] = representsa_(P, type, tol, varargin)
% representsa_ - whether the set is of a given kind, and if so the set as one

S = [];
switch type
    case {'emptySet', 'fullspace', 'halfspace', 'probZonotope'}
        res = false;
    case 'convexSet'
        [res, S] = deal(true, P);
    case {'point', 'origin'}
        [lower, upper] = bounds(P.core);
        S = (lower + upper) / 2;
        res = all(upper - lower <= tol | affineDim(P.core) == 0) && ...
            (strcmp(type, 'point') || all(abs(S) <= tol));
    case 'interval'
        S = interval(P);
        res = contains(P, S, 'exact', tol);
    case {'zonotope', 'parallelotope'}
        [res, S] = asZonotope(P, tol);
        res = res && (strcmp(type, 'zonotope') || (size(S.G, 2) == dim(P) && isFullDim(P)));
    case {'hyperplane', 'conHyperplane'}
        % A bounded hyperplane is a point on a line.
        [~, subspace] = isFullDim(P, tol);
        res = size(subspace, 2) == dim(P) - 1 && (dim(P) == 1 || strcmp(type, 'conHyperplane'));
        S = P;
    otherwise
        res = converts(P, type, tol);
        if res && nargout > 1
            S = feval(type, P);
        end
end
if ~res
    S = [];
end
end

function [res, Z] = asZonotope(P, tol)
Z = zonotopeIfAny(P.core);
res = ~isnumeric(Z);
if ~res
    % It may be within the tolerance of its box, if that has the support of the set near a corner.
    Z = zonotope(interval(P));
    slant = ones(dim(P), 1);
    gap = supportFunc(Z, slant) - supportFunc(P.core, slant);
    res = gap <= tol * dim(P) && contains(P, Z, 'exact', tol);
end
end

function res = converts(P, type, tol)
switch type
    case {'polytope', 'polyZonotope', 'conZonotope', 'conPolyZono', 'zonoBundle', 'levelSet'}
        res = true;
    case {'capsule', 'ellipsoid'}
        [~, subspace] = isFullDim(P, tol);
        res = size(subspace, 2) <= 1;
    case 'polygon'
        res = dim(P) == 2;
    otherwise
        throw(CORAerror('CORA:notSupported', ['Comparison of mPolytope to ', type, '.']));
end
end
