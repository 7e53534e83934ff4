function R = reduce(P, method, varargin)
% reduce - a larger set with fewer basis vectors
%
% reduce(P, 'girard', order) leaves at most order * dim(P) of them, as in CORA.
% reduce(P, h) leaves at most h. The summands that matter most stay, and the rest are boxed.
% overapproximate is slower and far tighter.
% The option 'Timeout' may follow (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    Q = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    R = reduce(P + Q + 0.1 * P, 'girard', 2)

if mod(numel(varargin), 2) == 0 && isnumeric(method)
    h = method;
else
    mrep.internal.oneOf(method, {'girard'});
    order = 1;
    if mod(numel(varargin), 2) == 1
        [order, varargin] = deal(varargin{1}, varargin(2:end));
    end
    h = floor(mrep.internal.asDouble(order) * dim(P));
end
options = mrep.internal.parseOptions(varargin);
R = P;
if ~isequal(h, Inf)
    R = mrep.Polytope('reduce', P.id, mrep.internal.asDouble(h), options);
end
end
