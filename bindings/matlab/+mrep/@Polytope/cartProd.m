function R = cartProd(P, Q, method)
% cartProd - the Cartesian product of two sets, or of a set and a vector
%
% The product is exact, whichever method is named.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    R = cartProd(P, cartProd(P, 7))

if nargin > 2
    mrep.internal.oneOf(method, {'exact', 'outer', 'inner'});
end
P = asFactor(P);
Q = asFactor(Q);
R = mrep.Polytope('cartesian_product', P.id, Q.id);
end

function S = asFactor(S)
if ~isa(S, 'mrep.Polytope')
    if ~isvector(S)
        error('mrep:dimension', 'a factor must be a set or a vector');
    end
    S = mrep.Polytope(S(:));
end
end
