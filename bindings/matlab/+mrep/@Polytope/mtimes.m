function R = mtimes(M, P)
% mtimes - the image under a matrix of any shape and rank, or the set scaled
%
% A sparse matrix stays sparse.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    R = [1 2; 0 1; 3 0] * (2 * P)

if ~isa(P, 'mrep.Polytope')
    R = mrep.Polytope('scale', M.id, mrep.internal.asDouble(P));
elseif isscalar(M)
    R = mrep.Polytope('scale', P.id, mrep.internal.asDouble(M));
elseif issparse(M)
    R = mrep.Polytope('apply', P.id, double(M));
else
    R = mrep.Polytope('linear_map', P.id, mrep.internal.asDouble(M));
end
end
