function d = dim(P)
% dim - the dimension of the space that the set lies in
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    d = dim(P)

d = mrep_mex('dim', P.id);
end
