function [res, S] = representsa_(P, type, tol, varargin)
% representsa_ - whether the set is of a given kind, and if so the set as one

S = [];
[lower, upper] = bounds(P.core);
switch type
    case {'emptySet', 'fullspace', 'halfspace', 'probZonotope'}
        res = false;
    case 'convexSet'
        [res, S] = deal(true, P);
    case {'point', 'origin'}
        S = (lower + upper) / 2;
        res = all(upper - lower <= tol) && (strcmp(type, 'point') || all(abs(S) <= tol));
    case {'polytope', 'polyZonotope', 'conZonotope'}
        res = true;
        if nargout > 1
            S = feval(type, P);
        end
    case {'interval', 'zonotope'}
        % Only the vertices tell whether another set is a zonotope.
        S = feval(type, P);
        res = contains(P.core, coreOf(S), 'exact', tol);
        if ~res && strcmp(type, 'zonotope')
            S = enclosingZonotope(toChain(P.core));
            res = contains(P.core, coreOf(S), 'exact', tol);
        end
    otherwise
        throw(CORAerror('CORA:notSupported', ['Comparison of mPolytope to ', type, '.']));
end
if ~res
    S = [];
end
end
