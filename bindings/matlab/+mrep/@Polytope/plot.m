function han = plot(P, dims, varargin)
% plot - draws the projection on one, two or three coordinates
%
% dims is [1 2] by default. A line specification and line properties may follow, as for
% the built-in plot. 'FaceColor', 'FaceAlpha' or 'EdgeColor' draw a patch instead.
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    plot(P, [1 2], 'r', 'LineWidth', 2)
%    plot(cartProd(P, P), [1 2 3], 'FaceColor', 'b', 'FaceAlpha', 0.2)

if nargin < 2
    dims = 1:min(2, dim(P));
end
if numel(dims) > 3
    error('mrep:dimension', 'at most three coordinates can be drawn');
end
shadow = project(P, dims);
if dim(shadow) == 1
    shadow = cartProd(shadow, 0);
end
[V, polygons] = polygonsOf(shadow);
if any(cellfun(@isPatchProperty, varargin))
    if mod(numel(varargin), 2) == 1
        varargin = [{'EdgeColor'}, varargin];
    end
    newplot();
    han = patch('Vertices', V', 'Faces', polygons, 'FaceColor', 'none', varargin{:});
else
    han = drawOutlines(V, polygons, varargin);
end
if numel(dims) == 3 && ~ishold()
    view(3);
end
if nargout == 0
    clear han
end
end

function res = isPatchProperty(name)
res = (ischar(name) || isstring(name)) && any(strcmpi(name, {'FaceColor', 'FaceAlpha', ...
    'EdgeColor'}));
end

function [V, polygons] = polygonsOf(shadow)
% A row for each face with its vertices in order, padded by repeating the first.
if affineDim(shadow) < 3
    V = vertices(shadow);
    polygons = 1:size(V, 2);
    return
end
[V, facets] = faces(shadow);
facets = facets(cellfun(@numel, facets) > 1);  % A cap has no outline.
most = max(cellfun(@numel, facets));
padded = @(corners) [corners, repmat(corners(1), 1, most - numel(corners))];
polygons = cell2mat(cellfun(padded, facets, 'UniformOutput', false));
end

function han = drawOutlines(V, polygons, style)
% One line, with a gap after each closed face.
V(:, end + 1) = NaN;
path = [polygons, polygons(:, 1), repmat(size(V, 2), size(polygons, 1), 1)]';
points = num2cell(V(:, path(1:end - 1)), 2);
if size(V, 1) == 2
    han = plot(points{:}, style{:});
else
    han = plot3(points{:}, style{:});
end
if size(V, 2) == 2 && strcmp(get(han, 'Marker'), 'none')
    set(han, 'Marker', '.');
end
end
