function h = basisCount(P)
% basisCount - the number of basis vectors, or Inf if it is beyond counting
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    h = basisCount(P + P)

h = mrep_mex('basis_count', P.id);
end
