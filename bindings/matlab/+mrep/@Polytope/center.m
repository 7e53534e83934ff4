function c = center(P, varargin)
% center - a point well inside the set
%
% By default it suits any dimension: it is the centre of a symmetric set, and otherwise that of
% the inscribed ball where the facets are few. The method 'chebyshev' always gives the latter,
% and 'avg' the mean of the vertices.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    c = center(P)
%    c = center(P, 'avg')

if mod(numel(varargin), 2) == 0
    c = mrep_mex('center', P.id, mrep.internal.parseOptions(varargin));
elseif strcmp(mrep.internal.oneOf(varargin{1}, {'chebyshev', 'avg'}), 'avg')
    c = mean(vertices(P, varargin{2:end}), 2);
else
    c = inscribedBall(P, varargin{2:end});
end
end
