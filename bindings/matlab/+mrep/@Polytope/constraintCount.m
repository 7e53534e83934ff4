function k = constraintCount(P)
% constraintCount - the number of constraints that cuts have added, or Inf if it is beyond counting
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    k = constraintCount(cut(P, [1 -1], 0))

k = mrep_mex('constraint_count', P.id);
end
