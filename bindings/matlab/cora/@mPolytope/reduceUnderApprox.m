function R = reduceUnderApprox(P, method, order, varargin)
% reduceUnderApprox - a set inside P with at most order * dim(P) basis vectors
%
% It errs inward. It takes each of CORA's names for a method, and uses underapproximate for all.
% The options 'Tolerance' and 'Timeout' may follow.

narginchk(3, Inf);
mrep.internal.oneOf(method, {'sum', 'scale', 'linProg', 'wetzlinger'});
h = floor(mrep.internal.asDouble(order) * dim(P));
R = P;
if ~isequal(h, Inf)
    R = mPolytope(underapproximate(P.core, h, varargin{:}));
end
end
