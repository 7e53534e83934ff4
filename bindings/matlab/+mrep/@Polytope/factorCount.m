function p = factorCount(P)
% factorCount - the number of factors, or Inf if it is beyond counting
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    p = factorCount(P)

p = mrep_mex('factor_count', P.id);
end
