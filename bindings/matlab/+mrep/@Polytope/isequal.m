function res = isequal(P, Q, varargin)
% isequal - whether two sets have the same points, however they are represented
%
% A column is a point. It takes the arguments of contains.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    res = isequal(P + P, 2 * P)

if isnumeric(P) && iscolumn(P) && ~isempty(P) && all(isfinite(P))
    P = mrep.Polytope(P);
elseif isnumeric(Q) && iscolumn(Q) && ~isempty(Q) && all(isfinite(Q))
    Q = mrep.Polytope(Q);
end
res = isa(P, 'mrep.Polytope') && isa(Q, 'mrep.Polytope') && dim(P) == dim(Q) && ...
      contains(P, Q, varargin{:}) && contains(Q, P, varargin{:});
end
