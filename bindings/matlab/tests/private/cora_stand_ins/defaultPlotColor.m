function color = defaultPlotColor()
% defaultPlotColor - replaces CORA's, which reads MATLAB's graphics objects

color = [0 0 1];
end
