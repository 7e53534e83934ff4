function R = uminus(P)
% uminus - the set mirrored in the origin
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    R = -P

R = mrep.Polytope('scale', P.id, -1);
end
