function [res, subspace] = isFullDim(P, tol)
% isFullDim - whether the set has an interior, and an orthonormal basis of its affine hull
%
% A direction in which it is no wider than the absolute tolerance doesn't count.

count = affineDim(P.core);
if nargin > 1 || nargout > 1
    % Points from all over the set span its hull, and their principal axes show where it is thin.
    points = randPoint(P.core, 4 * dim(P) + 16, 'standard', 0);
    [principal, ~, ~] = svd(points - points(:, 1), 'econ');
    subspace = principal(:, 1:count);
    if nargin > 1
        widths = diff(supportFunc(P.core, subspace, 'range'), 1, 2);
        subspace = subspace(:, widths > tol);
    end
    count = size(subspace, 2);
    if count == dim(P)
        subspace = eye(count);
    elseif count == 0
        subspace = [];
    end
end
res = count == dim(P);
end
