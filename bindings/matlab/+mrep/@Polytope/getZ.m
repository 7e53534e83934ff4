function varargout = getZ(P, varargin)
% getZ - the Z-representation [c, G, E], whose factors range over [-1, 1]
%
% A zonotope has E = I, and a chain of n points has O(n^2) generators.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope), which matter for a cut set.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [c, G, E] = getZ(P)

varargout = cell(1, max(nargout, 1));
[varargout{:}] = mrep_mex('get_z', P.id, mrep.internal.parseOptions(varargin));
end
