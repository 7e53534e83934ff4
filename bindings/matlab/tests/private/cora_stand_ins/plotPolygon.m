function han = plotPolygon(V, varargin)
% plotPolygon - replaces CORA's last step in drawing, which compares MATLAB's strings

han = plot(V(1, :), V(2, :));
end
