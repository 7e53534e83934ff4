function R = reduce(P, method, order)
% reduce - a larger set with fewer basis vectors
%
% reduce(P, 'girard', order) leaves at most order * dim(P) of them, as in CORA.
% reduce(P, h) leaves at most h. The summands that matter most stay, and the rest are boxed.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    Q = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    R = reduce(P + Q + 0.1 * P, 'girard', 2)

if nargin == 2 && isnumeric(method)
    h = method;
else
    mrep.internal.oneOf(method, {'girard'});
    if nargin < 3
        order = 1;
    end
    h = floor(mrep.internal.asDouble(order) * dim(P));
end
R = P;
if ~isequal(h, Inf)
    R = mrep.Polytope('reduce', P.id, mrep.internal.asDouble(h));
end
end
