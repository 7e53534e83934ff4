function varargout = getZ(P)
% getZ - the Z-representation [c, G, E], whose factors range over [-1, 1]
%
% A zonotope has E = I, and a chain of n points has O(n^2) generators.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [c, G, E] = getZ(P)

varargout = cell(1, max(nargout, 1));
[varargout{:}] = mrep_mex('get_z', P.id);
end
