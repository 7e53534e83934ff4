function [c, G, A, b] = getLifted(P)
% getLifted - the set as { c + G*y : A*y == b, 0 <= y <= 1 }, with A sparse
%
% Its size is linear in that of the stored set, so it suits an LP or QP solver.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [c, G, A, b] = getLifted(P)

[c, G, entries, b] = mrep_mex('get_lifted', P.id);
A = sparse(entries(:, 1) + 1, entries(:, 2) + 1, entries(:, 3), numel(b), size(G, 2));
end
