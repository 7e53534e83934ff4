function R = convHull_(P, S, varargin)
% convHull_ - the convex hull with a set, with points, or with a cell array of either

if nargin == 1
    R = P;
elseif iscell(S)
    R = P;
    for i = 1:numel(S)
        if isa(S{i}, 'polyZonotope') && all(S{i}.E(:) <= 1)
            S{i} = mPolytope(S{i});
        end
        R = convHull(R, S{i}, varargin{:});
    end
else
    R = combined('convHull', @convHull, P, S, varargin{:});
end
end
