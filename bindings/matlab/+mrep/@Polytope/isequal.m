function res = isequal(P, Q, varargin)
% isequal - whether two sets have the same points, however they are represented
%
% It takes the arguments of contains.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    res = isequal(P + P, 2 * P)

res = isa(P, 'mrep.Polytope') && isa(Q, 'mrep.Polytope') && dim(P) == dim(Q) && ...
      contains(P, Q, varargin{:}) && contains(Q, P, varargin{:});
end
