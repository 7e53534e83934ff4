function res = isChain(P)
% isChain - whether the set is held as a plain list of points
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    res = isChain(2 * P)

res = mrep_mex('is_chain', P.id);
end
